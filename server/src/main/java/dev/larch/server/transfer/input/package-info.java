/** Reads users' files as documents. */
package dev.larch.server.transfer.input;
