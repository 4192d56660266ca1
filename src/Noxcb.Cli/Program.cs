using Noxcb.Cli;

HugePages.Request();
return Application.Run(args, Terminal.OfProcess());
