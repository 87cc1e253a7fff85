/** Runs the stages from samples to packets, for every channel of every radio. */
package org.chirpgate.internal.receive;
