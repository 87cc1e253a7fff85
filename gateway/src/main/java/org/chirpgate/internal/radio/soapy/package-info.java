/**
 * Local SDRs, through the system's SoapySDR library and the foreign function API. The library keeps its last error with
 * the native thread, so only platform threads may call it.
 */
@NullMarked
package org.chirpgate.internal.radio.soapy;

import org.jspecify.annotations.NullMarked;
