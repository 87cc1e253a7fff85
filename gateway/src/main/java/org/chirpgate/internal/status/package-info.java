/** The HTTP server of a running gateway: metrics, health and the status page. */
package org.chirpgate.internal.status;
