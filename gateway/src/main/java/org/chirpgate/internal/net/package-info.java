/** What radios' and servers' connections share. */
package org.chirpgate.internal.net;
