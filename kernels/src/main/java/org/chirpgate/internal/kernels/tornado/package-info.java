/**
 * The {@code tornado} back end: the front end as Java kernels that TornadoVM compiles. It is built only where {@code
 * TORNADOVM_HOME} names an SDK.
 */
package org.chirpgate.internal.kernels.tornado;
