/** The scripts of 2.4. */
package dev.larch.server.dialect.version2.script;
