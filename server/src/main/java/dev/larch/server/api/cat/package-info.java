/** The tables of {@code _cat}. */
package dev.larch.server.api.cat;
