package org.chirpgate.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
    @ParameterizedTest
    @ValueSource(strings = {"868100000", "868.1e6", "868.1M", "868.1 MHz", "868100k", "0.8681G", " +8.681E+8 "})
    void everySpellingOfAFrequencyIsExact(String text) {
        assertThat(Hertz.parse(text)).isEqualTo(868_100_000.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "M", "868,1M", "NaN", "Infinity", "1e99", "1e999999999", "0x10", "2MM", "1d"})
    void otherTextIsRefusedWithTheRightForm(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Hertz.parse(text)).withMessageContaining("868.1M");
    }

    @Property(seed = "1", tries = 300)
    void aWrittenFrequencyReadsBack(@ForAll @LongRange(min = -12_000_000_000L, max = 12_000_000_000L) long halves) {
        assertThat(Hertz.parse(Hertz.format(halves / 2.0))).isEqualTo(halves / 2.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void encodingMarkAndLineEndsDoNotMatter(String encoding) {
        for (String mark : new String[] {"", "\ufeff"}) {
            byte[] saved = (mark + "# Z\u00fcrich\r\na = 1\rb = 2\n").getBytes(Charset.forName(encoding));
            assertThat(SavedText.decode(saved)).isEqualTo("# Z\u00fcrich\na = 1\nb = 2\n");
        }
    }

    @Test
    void aLegacyCodePageIsReadAsLatin1() {
        assertThat(SavedText.decode(new byte[] {'Z', (byte) 0xFC, 'r'})).isEqualTo("Z\u00fcr");
    }

    @Property(seed = "2", tries = 300)
    void anyBytesGiveTextNoLongerThanThey(@ForAll byte[] bytes) {
        assertThat(SavedText.decode(bytes)).doesNotContain("\r").hasSizeLessThanOrEqualTo(bytes.length);
    }

    @Test
    void oversizedAndMissingFilesAreNamed(@TempDir Path folder) {
        assertThatIOException()
                .isThrownBy(() -> SavedText.read(new ByteArrayInputStream(new byte[11]), 10))
                .withMessageContaining("limit of 10 bytes");
        assertThatIOException()
                .isThrownBy(() -> SavedText.read(folder.resolve("absent"), 10))
                .withMessageContaining("absent: no such file");
        assertThatIOException().isThrownBy(() -> SavedText.read(folder, 10)).withMessageContaining("it is a folder");
    }

    @Test
    void escapesKeepTextOnOneHarmlessLine() {
        assertThat(Printable.escape("a\u001b[2J\n\u202e\u00e9")).isEqualTo("a\\u001b[2J\\u000a\\u202e\u00e9");
        assertThat(Printable.quote("x".repeat(500))).hasSize(85);
    }

    @Property(seed = "3", tries = 500)
    void decimalsAreWrittenAsTheJdkWritesThem(@ForAll int units, @ForAll @IntRange(max = 9) int places) {
        BigDecimal exact = BigDecimal.valueOf(units, places);
        assertThat(Decimals.fixed(exact.doubleValue(), places)).isEqualTo(exact.toPlainString());
        assertThat(Decimals.upTo(exact.doubleValue(), places))
                .isEqualTo(exact.stripTrailingZeros().toPlainString());
    }

    @Test
    void decimalsHaveNoExponentAndNoNegativeZero() {
        assertThat(Decimals.fixed(-0.04, 1)).isEqualTo("0.0");
        assertThat(Decimals.upTo(1e-7, 7)).isEqualTo("0.0000001");
        assertThat(Decimals.upTo(125000, 2)).isEqualTo("125000");
    }
}
