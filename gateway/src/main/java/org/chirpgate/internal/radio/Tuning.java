package org.chirpgate.internal.radio;

import org.chirpgate.SampleFormat;

/** What a radio's bytes mean. */
public record Tuning(double rateHz, double centerHz, SampleFormat format) {}
