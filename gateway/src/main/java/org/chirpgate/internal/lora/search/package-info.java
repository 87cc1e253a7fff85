/** Turns the peaks of the kernels' search into candidates for a preamble. */
package org.chirpgate.internal.lora.search;
