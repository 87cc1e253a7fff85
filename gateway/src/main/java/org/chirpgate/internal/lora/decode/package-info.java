/** Finds the likeliest payload for the symbols' likelihoods, and judges whether it can be trusted. */
package org.chirpgate.internal.lora.decode;
