/** The commands of {@code bin/larch}. */
package dev.larch.server.cli;
