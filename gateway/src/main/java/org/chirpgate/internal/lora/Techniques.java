package org.chirpgate.internal.lora;

/**
 * The means by which the receiver hears more than the paper's. Users always get all of them; benchmarks turn them off
 * to measure what each is worth.
 *
 * @param wholePreamble estimate from eight upchirps rather than three
 * @param hypotheses try neighbouring readings of the downchirps
 * @param lists decode each block from lists of bins rather than from the best bin of each symbol
 * @param coherent use the predicted phase
 * @param crcGuesses let the CRC choose among the likeliest readings
 * @param subtraction take decoded frames away, and look again
 */
public record Techniques(
        boolean wholePreamble,
        boolean hypotheses,
        boolean lists,
        boolean coherent,
        boolean crcGuesses,
        boolean subtraction) {
    public static final Techniques ALL = new Techniques(true, true, true, true, true, true);
}
