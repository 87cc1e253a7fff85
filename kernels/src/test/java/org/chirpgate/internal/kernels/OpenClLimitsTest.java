package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.chirpgate.internal.kernels.opencl.Disguised.PLENTY;

import java.util.List;
import org.chirpgate.internal.kernels.opencl.Disguised;
import org.junit.jupiter.api.Test;

class OpenClLimitsTest {
    /** The narrowest channel beside the widest, at nearly the highest rate: FFTs of 2^22 points, and 2^16 back. */
    @Test
    void theLargestTransformsAgreeWithReference() {
        List<BankPlan> banks = List.of(new BankPlan(
                31.9e6,
                Encoding.S8,
                List.of(
                        new ChannelPlan(-15.9e6, 7812.5, List.of(7), false),
                        new ChannelPlan(15.1e6, 500e3, List.of(12), true))));
        try (Workers workers = new Workers(1);
                Comparison run = new Comparison(
                        new Disguised(1, 0, PLENTY, PLENTY).open(List.of(), banks, workers), banks, workers)) {
            assertThatCode(() -> run.ingest(1)).doesNotThrowAnyException();
        }
    }
}
