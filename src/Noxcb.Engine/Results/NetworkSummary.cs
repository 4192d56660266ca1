namespace Noxcb.Engine;

internal sealed record NetworkSummary(int NodeRows, int AllRows, int ArcsWithGains);
