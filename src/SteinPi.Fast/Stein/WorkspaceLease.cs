using Microsoft.Extensions.ObjectPool;

namespace SteinPi;

/// <summary>A workspace on loan from a pool, from <see cref="Workspace.Rent"/>. Disposing of the lease returns it.</summary>
public readonly struct WorkspaceLease : IDisposable
{
    private readonly ObjectPool<Workspace> _pool;
    private readonly Workspace? _workspace;
    private readonly long _tenancy;

    internal WorkspaceLease(ObjectPool<Workspace> pool, Workspace workspace) =>
        (_pool, _workspace, _tenancy) = (pool, workspace, workspace.Tenancy);

    /// <summary>The workspace. Do not keep it beyond the lease.</summary>
    /// <exception cref="ObjectDisposedException">It has gone back to the pool.</exception>
    public Workspace Workspace => _workspace?.Tenancy == _tenancy ? _workspace : throw new ObjectDisposedException(nameof(WorkspaceLease));

    /// <summary>Returns the workspace. Doing so again, even through a copy of the lease, does nothing.</summary>
    public void Dispose()
    {
        if (_workspace?.TryEndTenancy(_tenancy) == true)
        {
            _pool.Return(_workspace);
        }
    }
}
