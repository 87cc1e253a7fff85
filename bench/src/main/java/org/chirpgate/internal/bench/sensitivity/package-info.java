/** How weak a frame the real receiver hears, on simulated frames and on recordings. */
package org.chirpgate.internal.bench.sensitivity;
