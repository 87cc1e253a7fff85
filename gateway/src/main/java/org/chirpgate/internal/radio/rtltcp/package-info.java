/** RTL-SDR dongles behind an rtl_tcp server. */
@NullMarked
package org.chirpgate.internal.radio.rtltcp;

import org.jspecify.annotations.NullMarked;
