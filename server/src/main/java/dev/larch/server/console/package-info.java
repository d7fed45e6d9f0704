/** Serves the console's files. */
package dev.larch.server.console;
