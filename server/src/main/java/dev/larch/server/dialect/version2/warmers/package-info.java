/** The warmers of 2.4. */
package dev.larch.server.dialect.version2.warmers;
