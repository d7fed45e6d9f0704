/** The import and export commands. */
package dev.larch.server.transfer;
