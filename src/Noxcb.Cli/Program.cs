using Noxcb.Cli;

return Application.Run(args, Terminal.OfProcess());
