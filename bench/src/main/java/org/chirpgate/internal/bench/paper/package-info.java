/** A Monte-Carlo reproduction of the paper whose synchronization the gateway builds on. */
package org.chirpgate.internal.bench.paper;
