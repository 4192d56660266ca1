namespace Noxcb.Cli;

/// <summary>Passes writes on to a stream, which stays open, and cancels the writer once it must stop.</summary>
internal sealed class StoppableStream(Stream target, Func<bool> mustStop) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => Seek(value, SeekOrigin.Begin); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (mustStop()) throw new OperationCanceledException();
        target.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => target.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
