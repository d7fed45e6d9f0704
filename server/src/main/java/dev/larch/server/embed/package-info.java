/** Starts a node with its API in this JVM. */
package dev.larch.server.embed;
