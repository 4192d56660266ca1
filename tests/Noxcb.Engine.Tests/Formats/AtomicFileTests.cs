using Noxcb.Engine.Text;
using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_earlier_file_and_nothing_else()
    {
        string path = folder.Write("model.p2n", "earlier");

        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("later"u8);
            stream.Flush();
            throw new IOException("No space left on device");
        }));

        Assert.Equal("earlier", folder.Read("model.p2n"));
        Assert.Equal(["model.p2n"], folder.Names);
    }

    [UnixFact]
    public void A_link_stays_a_link_and_its_target_is_replaced()
    {
        File.CreateSymbolicLink(folder["link"], folder.Write("target", "earlier"));

        AtomicFile.Write(folder["link"], stream => stream.Write("later"u8));

        Assert.Equal("later", folder.Read("target"));
        Assert.NotNull(new FileInfo(folder["link"]).LinkTarget);
    }

    [UnixFact]
    public async Task A_pipe_is_written_into_and_not_renamed_over()
    {
        using var maker = System.Diagnostics.Process.Start("mkfifo", [folder["pipe"]]);
        await maker.WaitForExitAsync();
        var reader = Task.Run(() => folder.Read("pipe"));

        AtomicFile.Write(folder["pipe"], stream => stream.Write("through"u8));

        Assert.Equal("through", await reader.WaitAsync(TimeSpan.FromMinutes(2)));
        Assert.Equal(0, new FileInfo(folder["pipe"]).Length);
    }
}
