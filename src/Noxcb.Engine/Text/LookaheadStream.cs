namespace Noxcb.Engine.Text;

/// <summary>Shows a stream's first four bytes before they are read. Pipes and gzip streams cannot seek back.</summary>
internal sealed class LookaheadStream : Stream
{
    private readonly Stream source;
    private ReadOnlyMemory<byte> ahead;

    public LookaheadStream(Stream source)
    {
        this.source = source;
        var start = new byte[4];
        ahead = start.AsMemory(0, source.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
    }

    public ReadOnlySpan<byte> Ahead => ahead.Span;

    public long BytesRead { get; private set; }

    /// <summary>Hears the number of bytes read so far.</summary>
    public Action<long>? AfterRead { get; init; }

    /// <summary>Whether the source outlives this stream.</summary>
    public bool LeavesOpen { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => Seek(value, SeekOrigin.Begin); }

    public void Skip(int count) => ahead = ahead[count..];

    public override int Read(Span<byte> buffer)
    {
        int count = ahead.IsEmpty ? source.Read(buffer) : TakeAhead(buffer);
        BytesRead += count;
        AfterRead?.Invoke(BytesRead);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing && !LeavesOpen) source.Dispose();
        base.Dispose(disposing);
    }

    private int TakeAhead(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, ahead.Length);
        Ahead[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }
}
