package dev.larch.server.rest;

/** What an endpoint {@linkplain Endpoint#takes takes} in its query string. */
public sealed interface Declaration permits Parameter, InertParameter, ParameterGroup {}
