mod commands;
mod host;
mod messages;
mod reconnecting;
