/** LoRa reception on one channel: the life of each frame, and collisions. The stages are in the packages below. */
package org.chirpgate.internal.lora;
