/** The endpoints of 2.4 that later versions removed. */
package dev.larch.server.dialect.version2.endpoints;
