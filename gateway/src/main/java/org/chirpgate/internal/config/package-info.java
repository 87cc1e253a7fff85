/** Reads a TOML file or a concentrator's global_conf.json, lays the flags over it, and checks the whole. */
@NullMarked
package org.chirpgate.internal.config;

import org.jspecify.annotations.NullMarked;
