/** The endpoints of searching. */
package dev.larch.server.api.search;
