using System.Collections;

namespace SteinPi.Warnings;

/// <summary>
/// The warnings of one call. Adding one allocates nothing: it is put into words only when read. A concern is listed once, with
/// its first figures and every parameter that it was raised for. Add from the calling thread.
/// </summary>
internal sealed class WarningLog : IReadOnlyList<string>
{
    private List<Entry> _entries = new(32), _entriesAside = new(32);
    private List<Subject> _subjects = new(64), _subjectsAside = new(16);

    /// <summary>The names of the draws' coordinates. Without them the coordinates are <c>x.1</c> to <c>x.d</c>.</summary>
    public IReadOnlyList<string>? CoordinateNames { get; set; }

    /// <summary>The names of the quantities that are summarised, if those are not the coordinates.</summary>
    public IReadOnlyList<string>? QuantityNames { get; set; }

    public int Count => _entries.Count;

    public bool IsReliable => _entries.TrueForAll(static entry => entry.Concern.Severity != WarningSeverity.Unreliable);

    public string this[int index] => _entries[index].Concern.FixedText ?? Describe(_entries[index]).ToString();

    public void Add(Concern concern, double first = 0, double second = 0, double third = 0)
    {
        if (!Contains(concern))
        {
            _entries.Add(new(concern, first, second, third));
        }
    }

    /// <summary>Raises a concern whose figure is some words.</summary>
    public void Add(Concern concern, string words) => _entries.Add(new(concern, 0, 0, 0, words));

    public void AddIf(bool condition, Concern concern, double first = 0, double second = 0)
    {
        if (condition)
        {
            Add(concern, first, second);
        }
    }

    /// <summary>Raises a concern about each of the summarised quantities that is marked.</summary>
    public void AddForQuantities(Concern concern, ReadOnlySpan<bool> marks)
    {
        for (int k = 0; k < marks.Length; k++)
        {
            if (marks[k])
            {
                AddForQuantity(concern, k);
            }
        }
    }

    /// <summary>Raises a concern about one of the draws' coordinates.</summary>
    public void AddForCoordinate(Concern concern, int index, double first = 0, double second = 0) =>
        AddFor(new(concern, index, IsQuantity: false), first, second);

    /// <summary>Raises a concern about one of the summarised quantities.</summary>
    public void AddForQuantity(Concern concern, int index, double first = 0, double second = 0) =>
        AddFor(new(concern, index, IsQuantity: true), first, second);

    /// <summary>Until the result is disposed, warnings are kept apart, for work whose result may not be used. They do not nest.</summary>
    public Aside SetAside()
    {
        _entriesAside.Clear();
        _subjectsAside.Clear();
        Swap();
        return new(this);
    }

    /// <summary>Takes in what was last set aside.</summary>
    public void AdoptAside()
    {
        foreach (Entry entry in _entriesAside)
        {
            Add(entry.Concern, entry.First, entry.Second, entry.Third);
        }

        _subjects.AddRange(_subjectsAside);
    }

    public void Clear()
    {
        _entries.Clear();
        _subjects.Clear();
        (CoordinateNames, QuantityNames) = (null, null);
    }

    public SteinWarning[] Describe() => Count == 0 ? [] : [.. _entries.Select(Describe)];

    public IEnumerator<string> GetEnumerator() =>
        (Count == 0 ? [] : Enumerable.Range(0, Count).Select(index => this[index])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Swap() => (_entries, _entriesAside, _subjects, _subjectsAside) = (_entriesAside, _entries, _subjectsAside, _subjects);

    private bool Contains(Concern concern)
    {
        int index = _entries.Count - 1;
        while (index >= 0 && _entries[index].Concern != concern)
        {
            index--;
        }

        return index >= 0;
    }

    private void AddFor(Subject subject, double first, double second)
    {
        Add(subject.Concern, first, second);
        _subjects.Add(subject);
    }

    private SteinWarning Describe(Entry entry) => entry.Words is not null ? entry.Concern.With([entry.Words]) : entry.Concern.Describe(
        [.. _subjects.Where(subject => subject.Concern == entry.Concern).Select(Name).Distinct()], entry.First, entry.Second, entry.Third);

    private string Name(Subject subject) =>
        ((subject.IsQuantity ? QuantityNames : null) ?? CoordinateNames)?.ElementAtOrDefault(subject.Index) ?? $"x.{subject.Index + 1}";

    internal readonly struct Aside(WarningLog log) : IDisposable
    {
        public void Dispose() => log.Swap();
    }

    private readonly record struct Entry(Concern Concern, double First, double Second, double Third, string? Words = null);

    private readonly record struct Subject(Concern Concern, int Index, bool IsQuantity);
}
