using SteinPi.LoadRun;

const int Clients = 8;
const int Stretches = 10;
const double MostGrowthInMegabytes = 10;

int requests = 100_000;
if (args is not []
    && !(args is ["--requests", var count] && int.TryParse(count, out requests) && requests is >= Stretches and <= 10_000_000))
{
    Console.Error.WriteLine("usage: SteinPi.LoadRun [--requests 100000]   (from 10 to 10 million)");
    return 2;
}

using var service = new ServiceProcess();
Load load = await Load.AskSeriallyAsync(service);
Console.WriteLine("| requests | a second | p50 ms | p99 ms | p99.9 ms | wrong | service MB |");
Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
List<double> megabytes = [];
int sent = 0, wrong = 0;
for (int remaining = Stretches; remaining > 0; remaining--)
{
    Stretch stretch = await load.SendAsync((requests - sent) / remaining, Clients);
    (sent, wrong) = (sent + stretch.Milliseconds.Length, wrong + stretch.Wrong);
    megabytes.Add(service.ResidentMegabytes);
    Console.WriteLine(
        $"| {sent} | {stretch.PerSecond:F0} | {stretch.Percentile(50):F1} | {stretch.Percentile(99):F1} | {stretch.Percentile(99.9):F1} " +
        $"| {stretch.Wrong} | {megabytes[^1]:F1} |");
}

// In the first half the JIT is still at work and the heap is growing to its first collections.
double growth = megabytes[^1] - megabytes[..(Stretches / 2)].Max();
bool passed = wrong == 0 && growth <= MostGrowthInMegabytes;
Console.WriteLine(
    $"\n{(passed ? "Passed" : "FAILED")}: {wrong} of {sent} answers to {Clients} clients differed from serial ones, and memory grew by " +
    $"{growth:F1} MB in the second half (the limit is {MostGrowthInMegabytes}).");
return passed ? 0 : 1;
