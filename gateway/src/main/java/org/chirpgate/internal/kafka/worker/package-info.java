/** Decodes the radios that a consumer group gives to this process. */
package org.chirpgate.internal.kafka.worker;
