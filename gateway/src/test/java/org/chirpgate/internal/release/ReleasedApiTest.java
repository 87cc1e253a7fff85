package org.chirpgate.internal.release;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.Receiver;
import org.chirpgate.SampleFormat;
import org.chirpgate.Statistics;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
    private final List<String> facts = new ArrayList<>();

    @Test
    void classesMembersAndRecordComponentsStay() throws Exception {
        for (Class<?> type : List.of(
                Receiver.class, Radio.class, Channel.class, SampleFormat.class, Packet.class, Statistics.class)) {
            describe(type);
        }
        Released.assertKept("api.txt", facts);
    }

    private void describe(Class<?> type) throws IllegalAccessException {
        facts.add(type.toGenericString());
        Stream.of(type.getGenericInterfaces())
                .forEach(each -> facts.add(type.getName() + " is a " + each.getTypeName()));
        if (type.isRecord()) {
            // On one line, since one more component breaks the constructor and every record pattern.
            facts.add(type.getName() + " has the components " + List.of(type.getRecordComponents()));
        }
        Stream.of(type.getConstructors()).map(Constructor::toGenericString).forEach(facts::add);
        for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())) {
                // No class can be extended, so "final" tells only whether the compiler wrote a record's method.
                facts.add(method.toGenericString().replace(" final ", " "));
            }
        }
        for (Field field : type.getFields()) {
            Object value = field.get(null);
            facts.add(field.toGenericString() + " = " + (value instanceof Enum<?> item ? item.ordinal() : value));
        }
        for (Class<?> nested : type.getClasses()) {
            if (nested.getDeclaringClass() == type) {
                describe(nested);
            }
        }
    }
}
