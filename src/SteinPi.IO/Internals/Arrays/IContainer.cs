namespace SteinPi.IO.Internals;

/// <summary>A file of several arrays, which may hold scores and log p beside the draws.</summary>
internal interface IContainer : IDisposable
{
    /// <summary>The array for a role, or null. It can be read until the container is disposed.</summary>
    RowSource? OpenCompanion(Role role);
}
