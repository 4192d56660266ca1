using System.Globalization;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Tests.Formats;

public sealed class NumberTextTests
{
    [Fact]
    public void Short_decimals_round_as_the_runtime_rounds_them()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 100_000; trial++)
        {
            string digits = string.Concat(random.GetItems<char>("0123456789", random.Next(1, 18)));
            string text = (trial % 2 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");

            Assert.True(NumberText.TryParse(text, out double value), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Fact]
    public void Any_number_reads_back_bit_for_bit()
    {
        var random = new Random(3);
        double[] corners = [0, -0.0, 1e15, -1e15 + 1, double.Epsilon, double.MinValue, double.NegativeInfinity];
        var patterns = Enumerable.Range(0, 50_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));
        foreach (double value in corners.Concat(patterns).Where(value => !double.IsNaN(value)))
        {
            Assert.True(NumberText.TryParse(NumberText.Format(value), out double read));
            Assert.Equal(BitConverter.DoubleToInt64Bits(value), BitConverter.DoubleToInt64Bits(read));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("-.")]
    [InlineData("1.2.3")]
    [InlineData("1e")]
    [InlineData("--1")]
    [InlineData("1,000")]
    [InlineData("0x10")]
    [InlineData("-nan")]
    public void Other_text_is_not_a_number(string text) => Assert.False(NumberText.TryParse(text, out _));

    [Fact]
    public void The_locale_changes_nothing()
    {
        var original = CultureInfo.CurrentCulture;
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "\u2212";
        CultureInfo.CurrentCulture = culture;
        try
        {
            Assert.Equal("-1.5 -2", $"{NumberText.Format(-1.5)} {NumberText.Format(-2)}");
            Assert.True(NumberText.TryParse("-1.5e1", out double value));
            Assert.Equal(-15, value);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }
}
