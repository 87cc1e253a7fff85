/**
 * The {@code tornado} back end: the search as Java kernels that TornadoVM compiles, and the other stages from {@code
 * vector}. It is built only where {@code TORNADOVM_HOME} names an SDK.
 */
package org.chirpgate.internal.kernels.tornado;
