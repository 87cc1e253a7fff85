/** The {@code bench} command. Nothing in the gateway depends on it. */
package org.chirpgate.internal.bench;
