using CsCheck;

namespace SteinPi.Tests;

/// <summary>Files with a few bytes cut off, deleted, inserted, repeated or changed.</summary>
internal static class Mutations
{
    private static readonly Gen<byte> s_byte = Gen.OneOf<byte>(Gen.Byte, Gen.OneOf(",;\t \"#\n\r.-e09()'\0"u8.ToArray()));

    public static Gen<byte[]> Of(byte[] original) =>
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, original.Length], s_byte).Array[1, 4].Select(edits => edits.Aggregate(original, Apply));

    private static byte[] Apply(byte[] bytes, (int Kind, int Place, byte Value) edit)
    {
        int at = Math.Min(edit.Place, bytes.Length), next = Math.Min(at + 1, bytes.Length), end = Math.Min(at + edit.Value, bytes.Length);
        return edit.Kind switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[next..]],
            2 => [.. bytes[..at], edit.Value, .. bytes[at..]],
            3 => [.. bytes[..end], .. bytes[at..]],
            _ => [.. bytes[..at], edit.Value, .. bytes[next..]],
        };
    }
}
