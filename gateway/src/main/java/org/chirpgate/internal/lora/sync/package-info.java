/**
 * Finds a frame's timing and carrier from its preamble, and follows them to its end. The estimators are those of
 * Xhonneux, Afisiadis, Bol and Louveaux, "A Low-Complexity LoRa Synchronization Algorithm Robust to Sampling Time
 * Offsets", IEEE Internet of Things Journal, doi 10.1109/JIOT.2021.3101002.
 */
package org.chirpgate.internal.lora.sync;
