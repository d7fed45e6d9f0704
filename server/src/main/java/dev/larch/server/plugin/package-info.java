/** What plugins implement, and what a node offers them. */
package dev.larch.server.plugin;
