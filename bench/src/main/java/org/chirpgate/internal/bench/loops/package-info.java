/** The few vector loops that benchmarks need and the gateway does not. Call {@code Arithmetic.vector()} first. */
package org.chirpgate.internal.bench.loops;
