/** The versions of the API, and which of them a request gets. */
package dev.larch.server.dialect;
