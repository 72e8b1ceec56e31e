using Microsoft.Extensions.ObjectPool;

namespace SteinPi;

public sealed partial class Workspace
{
    private long _tenancy;
    private bool _isReturned;

    /// <summary>Changes whenever the workspace goes back to a pool, which is how a lease knows that it has ended.</summary>
    internal long Tenancy => Volatile.Read(ref _tenancy);

    /// <summary>Makes a pool of workspaces. It disposes of those that it has no room for, and ignores one that is returned twice.</summary>
    /// <param name="retainedBytes">The most scratch memory that each keeps between calls.</param>
    public static ObjectPool<Workspace> CreatePool(long retainedBytes = DefaultRetainedBytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(retainedBytes);
        var provider = new DefaultObjectPoolProvider { MaximumRetained = Math.Max(16, 2 * Environment.ProcessorCount) };
        return new GuardedPool(provider.Create(new Policy(retainedBytes)));
    }

    /// <summary>Takes a workspace from a pool until the lease is disposed of. It allocates nothing.</summary>
    public static WorkspaceLease Rent(ObjectPool<Workspace> pool)
    {
        ArgumentNullException.ThrowIfNull(pool);
        return new(pool, pool.Get());
    }

    internal bool TryEndTenancy(long tenancy) => Interlocked.CompareExchange(ref _tenancy, tenancy + 1, tenancy) == tenancy;

    private sealed class Policy(long retainedBytes) : IPooledObjectPolicy<Workspace>
    {
        public Workspace Create() => new(retainedBytes);

        public bool Return(Workspace obj) => ((IResettable)obj).TryReset();
    }

    /// <summary>A workspace that was in a pool twice would be lent to two callers at once.</summary>
    private sealed class GuardedPool(ObjectPool<Workspace> idle) : ObjectPool<Workspace>, IDisposable
    {
        public override Workspace Get()
        {
            Workspace workspace = idle.Get();
            Volatile.Write(ref workspace._isReturned, false);
            return workspace;
        }

        public override void Return(Workspace obj)
        {
            ArgumentNullException.ThrowIfNull(obj);
            if (Volatile.Read(ref obj._state) == Busy)
            {
                throw new InvalidOperationException("The workspace cannot go back to its pool while a call is running on it.");
            }

            if (!Interlocked.Exchange(ref obj._isReturned, true))
            {
                idle.Return(obj);
            }
        }

        public void Dispose() => (idle as IDisposable)?.Dispose();
    }
}
