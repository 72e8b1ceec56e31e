using SteinPi.Cli;

Rehearsal.StartFor(args);
return Tool.Run(args, Terminal.OfProcess());
