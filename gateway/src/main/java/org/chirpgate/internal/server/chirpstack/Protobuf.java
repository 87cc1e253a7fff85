package org.chirpgate.internal.server.chirpstack;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;

/** Builds a protobuf message by field number, since ChirpStack's generated classes are not published for Java. */
final class Protobuf {
    private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

    /** Adds any integer that is not zigzag-coded, or an enum. */
    Protobuf integer(int number, long value) {
        return add(number, Field.newBuilder().addVarint(value));
    }

    Protobuf float32(int number, float value) {
        return add(number, Field.newBuilder().addFixed32(Float.floatToIntBits(value)));
    }

    Protobuf float64(int number, double value) {
        return add(number, Field.newBuilder().addFixed64(Double.doubleToLongBits(value)));
    }

    Protobuf bytes(int number, byte[] value) {
        return add(number, Field.newBuilder().addLengthDelimited(ByteString.copyFrom(value)));
    }

    Protobuf text(int number, String value) {
        return add(number, Field.newBuilder().addLengthDelimited(ByteString.copyFromUtf8(value)));
    }

    Protobuf message(int number, Protobuf value) {
        return bytes(number, value.toBytes());
    }

    byte[] toBytes() {
        return fields.build().toByteArray();
    }

    private Protobuf add(int number, Field.Builder field) {
        fields.mergeField(number, field.build());
        return this;
    }
}
