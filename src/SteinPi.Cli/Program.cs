using SteinPi.Cli;

return Tool.Run(args, Terminal.OfProcess());
