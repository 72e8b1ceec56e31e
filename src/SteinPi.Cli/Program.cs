using System.CommandLine;

return new RootCommand("Stein Π-importance sampling").Parse(args).Invoke();
