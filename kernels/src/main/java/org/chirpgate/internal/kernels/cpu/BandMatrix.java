package org.chirpgate.internal.kernels.cpu;

/**
 * Real weights that make each output from a few neighbouring inputs. Outputs come in groups of {@link
 * Arithmetic#lanes}, which read the same inputs, so that a vector makes a group without moving a lane.
 *
 * @param span the inputs of a group: an even number
 * @param inputs where each group's inputs begin
 * @param outputs where each group's outputs begin
 * @param rows where each group's weights begin: for each input in turn, one for each output. Groups may share them
 */
public record BandMatrix(int span, int[] inputs, int[] outputs, int[] rows, float[] weights) {}
