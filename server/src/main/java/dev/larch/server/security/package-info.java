/** Accounts, rights and HTTPS. */
package dev.larch.server.security;
