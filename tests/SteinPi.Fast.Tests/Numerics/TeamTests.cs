using SteinPi.Numerics;

namespace SteinPi.Tests;

public class TeamTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Every_task_runs_exactly_once_while_other_teams_compete(int threads)
    {
        Parallel.For(0, 3, _ =>
        {
            var team = new Team { Threads = threads };
            for (int tasks = 0; tasks < 300; tasks++)
            {
                int[] visits = new int[tasks];
                team.For(tasks, new Visit(visits, threads));
                Assert.All(visits, count => Assert.Equal(1, count));
            }
        });
    }

    [Fact]
    public void A_task_s_exception_reaches_the_caller_and_the_team_survives()
    {
        var team = new Team { Threads = 3 };
        var thrown = new FormatException("from a task");
        Assert.Same(thrown, Assert.Throws<FormatException>(() => team.For(50, new Fail(thrown))));

        int[] visits = new int[50];
        team.For(50, new Visit(visits, 3));
        Assert.Equal(50, visits.Sum());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_cancelled_loop_throws(int threads)
    {
        var team = new Team { Threads = threads, Cancellation = new CancellationToken(true) };
        int[] visits = new int[9];
        Assert.Throws<OperationCanceledException>(() => team.For(9, new Visit(visits, threads)));
        Assert.Equal(0, visits.Sum());
    }

    private readonly struct Visit(int[] visits, int threads) : IJob
    {
        public void Run(int task, int seat)
        {
            Assert.InRange(seat, 0, threads - 1);
            Interlocked.Increment(ref visits[task]);
        }
    }

    private readonly struct Fail(Exception exception) : IJob
    {
        public void Run(int task, int seat)
        {
            if (task == 37)
            {
                throw exception;
            }
        }
    }
}
