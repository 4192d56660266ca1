namespace Noxcb.Cli.Tests;

public class HugePageTests
{
    private const string Library = "7f0000000000-7f0000001000 r-xp 00000000 fe:00 17   /usr/lib/libc.so.6";
    private const string Opened = "7f0000001000-7f0000011000 rw-p 00000000 00:00 0 ";
    private const string Closed = "7f0000011000-7f0000400000 ---p 00000000 00:00 0";
    private const string Nursery = "7f0000400000-7f0000410000 rw-p 00000000 00:00 0";
    private const string Reserved = "7f0000410000-7f0c00000000 ---p 00000000 00:00 0";
    private const long Address = 0x7f0000001020;

    [Fact]
    public void The_heap_runs_from_an_object_to_the_end_of_the_reservation() => Assert.Equal(
        new HugePages.AddressRange(0x7f0000001000, 0x7f0c00000000),
        HugePages.FindHeap([Library, Opened, Closed, Nursery, Reserved], Address));

    [Theory]
    [InlineData(Library, Opened, Nursery, Reserved)]
    [InlineData(Library, Opened, Closed, Nursery)]
    [InlineData(Library, Closed, Nursery, Reserved)]
    [InlineData(Opened, Closed + " [stack]", Nursery, Reserved)]
    public void A_map_with_a_gap_a_name_or_no_reservation_is_left_alone(params string[] map) =>
        Assert.Null(HugePages.FindHeap(map, Address));
}
