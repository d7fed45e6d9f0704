/** The endpoints of scripts and search templates. */
package dev.larch.server.api.scripts;
