using System.Collections;

namespace SteinPi.Warnings;

/// <summary>
/// The warnings of one call. Adding one allocates nothing: it is put into words only when read. A concern is listed once, with
/// its first figures and every parameter that it was raised for. Add from the calling thread.
/// </summary>
internal sealed class WarningLog : IReadOnlyList<string>
{
    private readonly List<Entry> _entries = new(32);
    private readonly List<Subject> _subjects = new(64);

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

    /// <summary>Raises a concern about one of the draws' coordinates.</summary>
    public void AddForCoordinate(Concern concern, int index, double first = 0, double second = 0) =>
        AddFor(new(concern, index, IsQuantity: false), first, second);

    /// <summary>Raises a concern about one of the summarised quantities.</summary>
    public void AddForQuantity(Concern concern, int index, double first = 0, double second = 0) =>
        AddFor(new(concern, index, IsQuantity: true), first, second);

    public bool Contains(Concern concern) => IndexOf(concern) >= 0;

    /// <summary>Withdraws the concerns that came after the first <paramref name="count"/>.</summary>
    public void Truncate(int count) => RemoveRange(count, Count - count);

    public void Remove(Concern concern)
    {
        if (IndexOf(concern) is >= 0 and var index)
        {
            RemoveRange(index, 1);
        }
    }

    public void RemoveRange(int first, int count)
    {
        _entries.RemoveRange(first, count);
        for (int i = _subjects.Count - 1; i >= 0; i--)
        {
            if (!Contains(_subjects[i].Concern))
            {
                _subjects.RemoveAt(i);
            }
        }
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

    private int IndexOf(Concern concern)
    {
        int index = _entries.Count - 1;
        while (index >= 0 && _entries[index].Concern != concern)
        {
            index--;
        }

        return index;
    }

    private void AddFor(Subject subject, double first, double second)
    {
        Add(subject.Concern, first, second);
        _subjects.Add(subject);
    }

    private SteinWarning Describe(Entry entry) => entry.Concern.Describe(
        [.. _subjects.Where(subject => subject.Concern == entry.Concern).Select(Name).Distinct()], entry.First, entry.Second, entry.Third);

    private string Name(Subject subject) =>
        ((subject.IsQuantity ? QuantityNames : null) ?? CoordinateNames)?.ElementAtOrDefault(subject.Index) ?? $"x.{subject.Index + 1}";

    private readonly record struct Entry(Concern Concern, double First, double Second, double Third);

    private readonly record struct Subject(Concern Concern, int Index, bool IsQuantity);
}
