package org.chirpgate.internal.cli;

import java.util.function.Function;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Seconds;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags, and passes each parser's own message on to the user. */
final class Converters {
    private Converters() {}

    /** For a flag in hertz. */
    static final class Frequency implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Hertz::parse);
        }
    }

    /** For a flag that takes a centre frequency. */
    static final class Center implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Hertz::parseCenter);
        }
    }

    /** For a flag that takes a sample rate. */
    static final class Rate implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Hertz::parseRate);
        }
    }

    /** For a flag that takes a time into a recording. */
    static final class Time implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Seconds::parse);
        }
    }

    /** For a flag that takes a crystal's error. */
    static final class Ppm implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, SourceOptions::parsePpm);
        }
    }

    /** For a flag that takes a sync word. */
    static final class SyncWord implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return parse(text, ChannelSyntax::syncWord);
        }
    }

    /** Registers the types that have only one written form. */
    static void register(CommandLine line) {
        line.registerConverter(SampleType.class, text -> parse(text, SampleType::parse));
        line.registerConverter(Region.class, text -> parse(text, Region::named));
        line.registerConverter(AnyChannel.class, text -> parse(text, ChannelSyntax::anyChannel));
        line.registerConverter(Channel.Ldro.class, text -> parse(text, ChannelSyntax::ldro));
        line.registerConverter(Channel.ImplicitHeader.class, text -> parse(text, ChannelSyntax::implicitHeader));
    }

    private static <T> T parse(String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }
}
