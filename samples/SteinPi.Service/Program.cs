using SteinPi.Service;

Fitter.WarmUp();
await using WebApplication app = Server.Build(args);
await app.StartAsync();
Console.WriteLine($"Listening on {app.Urls.Single()}");
await app.WaitForShutdownAsync();
