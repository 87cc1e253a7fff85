/** Publishes radios' samples to a topic. */
package org.chirpgate.internal.kafka.feed;
