package org.chirpgate.internal.bench.sensitivity;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.chirpgate.internal.lora.Techniques;

/** A receiver with some of its techniques turned off. */
record Variant(String name, Techniques techniques) {
    private static final RecordComponent[] SWITCHES = Techniques.class.getRecordComponents();

    /** Returns all techniques, then each one off, then none. Reflection keeps the list whole as techniques are added. */
    static List<Variant> all() {
        List<Variant> variants = new ArrayList<>(List.of(new Variant("all", Techniques.ALL)));
        for (RecordComponent off : SWITCHES) {
            variants.add(new Variant("no " + off.getName(), where(other -> !other.equals(off))));
        }
        variants.add(new Variant("none", where(other -> false)));
        return variants;
    }

    private static Techniques where(Predicate<RecordComponent> on) {
        try {
            return Techniques.class
                    .getConstructor(Arrays.stream(SWITCHES)
                            .map(RecordComponent::getType)
                            .toArray(Class<?>[]::new))
                    .newInstance(Arrays.stream(SWITCHES).map(on::test).toArray());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Techniques is not a record of switches", e);
        }
    }
}
