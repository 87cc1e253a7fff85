/** Feeds a radio's bytes to the kernels' filter bank, and watches each channel's noise and steady carriers. */
package org.chirpgate.internal.channelize;
