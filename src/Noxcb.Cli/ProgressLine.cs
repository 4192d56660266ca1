namespace Noxcb.Cli;

/// <summary>A line at the foot of a terminal that is redrawn in place. Files and pipes never see it.</summary>
internal sealed class ProgressLine(Terminal terminal)
{
    private const string Erase = "\r\e[K";

    // A line that wrapped in a narrow window could not be erased, so wrapping is off while it is drawn.
    private const string WrapOff = "\e[?7l";
    private const string WrapOn = "\e[?7h";

    private bool showing;

    public void Show(string text)
    {
        if (!terminal.ShowsProgress) return;
        terminal.Error.Write($"{Erase}{WrapOff}{text}{WrapOn}");
        showing = true;
    }

    public void Clear()
    {
        if (showing) terminal.Error.Write(Erase);
        showing = false;
    }
}
