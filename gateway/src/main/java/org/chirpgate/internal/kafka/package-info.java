/** Samples on their way through Kafka: what feeds and workers share. Nothing outside it loads Kafka's classes. */
package org.chirpgate.internal.kafka;
