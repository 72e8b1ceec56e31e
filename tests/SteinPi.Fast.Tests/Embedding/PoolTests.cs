using Microsoft.Extensions.ObjectPool;

namespace SteinPi.Tests;

public class PoolTests
{
    [Fact]
    public void A_workspace_returned_twice_is_lent_once()
    {
        ObjectPool<Workspace> pool = Workspace.CreatePool();
        using var owner = (IDisposable)pool;
        Workspace workspace = pool.Get();
        pool.Return(workspace);
        pool.Return(workspace);

        Assert.Same(workspace, pool.Get());
        Assert.NotSame(workspace, pool.Get());
        pool.Return(workspace);
        Assert.Same(workspace, pool.Get());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_lease_that_has_ended_cannot_reach_the_next_tenant(bool ownPool)
    {
        ObjectPool<Workspace> pool = ownPool ? new DefaultObjectPoolProvider().Create<Workspace>() : Workspace.CreatePool();
        using var owner = (IDisposable)pool;
        WorkspaceLease first = Workspace.Rent(pool), copy = first;
        Workspace workspace = first.Workspace;
        first.Dispose();
        using WorkspaceLease second = Workspace.Rent(pool);
        copy.Dispose();

        Assert.Same(workspace, second.Workspace);
        Assert.NotSame(workspace, pool.Get());
        Assert.Throws<ObjectDisposedException>(() => copy.Workspace);
        Assert.Throws<ObjectDisposedException>(() => default(WorkspaceLease).Workspace);
    }

    [Fact]
    public void A_lease_allocates_nothing()
    {
        ObjectPool<Workspace> pool = Workspace.CreatePool();
        using var owner = (IDisposable)pool;
        Workspace.Rent(pool).Dispose();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Workspace.Rent(pool).Dispose();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
