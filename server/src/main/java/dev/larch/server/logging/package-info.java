/** The log backend of {@code bin/larch}. */
package dev.larch.server.logging;
