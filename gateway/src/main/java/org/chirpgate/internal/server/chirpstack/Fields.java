package org.chirpgate.internal.server.chirpstack;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import java.util.List;

/** Reads a protobuf message by field number. An absent field reads as zero or empty, as protobuf has it. */
record Fields(UnknownFieldSet set) {
    /** Throws {@link IllegalArgumentException} if the bytes are no message. */
    static Fields of(ByteString bytes) {
        try {
            return new Fields(UnknownFieldSet.parseFrom(bytes));
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException("it is not protobuf; check that the server does not send JSON", e);
        }
    }

    boolean has(int number) {
        return set.hasField(number);
    }

    long integer(int number) {
        List<Long> values = set.getField(number).getVarintList();
        return values.isEmpty() ? 0 : values.getLast();
    }

    ByteString bytes(int number) {
        return repeated(number).isEmpty() ? ByteString.EMPTY : repeated(number).getLast();
    }

    Fields message(int number) {
        return of(bytes(number));
    }

    List<ByteString> repeated(int number) {
        return set.getField(number).getLengthDelimitedList();
    }
}
