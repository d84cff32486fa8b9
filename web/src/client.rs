//! The page's end of the conversation with the worker.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use futures_channel::oneshot;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Blob, MessageEvent, Url, Worker};
use yew::Callback;

use crate::failure::{Failure, Result};
use crate::protocol::{Call, Progress, Report, Request};
use crate::wire::{BUILD, Packet};

const STOPPED: &str = "the part of Diskloupe that reads disks has stopped. Your image file is \
    untouched. Reload the page and open it again: edits to a local file can then be restored";
const NOT_STARTED: &str = "Diskloupe could not load the part that reads disks. \
    Check your connection, then reload the page";
const MISMATCHED: &str =
    "the browser has mixed two versions of Diskloupe. Hold Shift and reload the page";

/// What the worker says unasked.
pub enum News {
    Progress(Progress),
    Stopped(Failure),
}

pub struct Client {
    worker: Option<Worker>,
    phase: RefCell<Phase>,
    /// The worker answers in the order in which it was asked.
    waiting: RefCell<VecDeque<oneshot::Sender<Result<Packet>>>>,
    onnews: Callback<News>,
}

enum Phase {
    /// A worker loses what it is sent before it listens, so requests are held until it greets us.
    Starting(Vec<Packet>),
    Ready,
    Stopped(Failure),
}

impl Client {
    pub fn start(onnews: Callback<News>) -> Rc<Self> {
        let worker = Worker::new("worker-boot.js").ok();
        let phase = if worker.is_some() {
            Phase::Starting(Vec::new())
        } else {
            Phase::Stopped(Failure::new(NOT_STARTED))
        };
        let client =
            Rc::new(Self { worker, phase: phase.into(), waiting: RefCell::default(), onnews });
        if let Some(worker) = &client.worker {
            let (listener, mourner) = (client.clone(), client.clone());
            EventListener::new(worker, "message", move |event| {
                listener.receive(event.unchecked_ref())
            })
            .forget();
            EventListener::new(worker, "error", move |_| {
                let starting = matches!(*mourner.phase.borrow(), Phase::Starting(_));
                mourner.stop(Failure::new(if starting { NOT_STARTED } else { STOPPED }));
            })
            .forget();
        }
        client
    }

    pub async fn call<C: Call>(&self, call: C) -> Result<C::Reply> {
        self.exchange(call.into(), Vec::new(), None).await?.value()
    }

    /// Sends a request with its blobs, and gives the packet that holds its reply.
    pub async fn exchange(
        &self,
        request: Request,
        blobs: Vec<Blob>,
        ticket: Option<&Ticket>,
    ) -> Result<Packet> {
        let packet = Packet::new(&(ticket.map(|ticket| &ticket.address), request), blobs);
        match &mut *self.phase.borrow_mut() {
            Phase::Starting(held) => held.push(packet),
            Phase::Ready => self.post(packet)?,
            Phase::Stopped(failure) => return Err(failure.clone()),
        }
        let (sender, reply) = oneshot::channel();
        self.waiting.borrow_mut().push_back(sender);
        reply.await.unwrap_or(Err(Failure::Cancelled))
    }

    fn post(&self, packet: Packet) -> Result {
        let worker = self.worker.as_ref().ok_or_else(|| Failure::new(NOT_STARTED))?;
        Ok(packet.post(|message, transfer| worker.post_message_with_transfer(message, transfer))?)
    }

    fn receive(&self, event: &MessageEvent) {
        let outcome = match event.data().as_string() {
            Some(build) if build == BUILD => self.release_held(),
            Some(_) => Err(Failure::new(MISMATCHED)),
            None => self.hear(Packet::receive(event.data())),
        };
        if let Err(failure) = outcome {
            self.stop(failure);
        }
    }

    fn release_held(&self) -> Result {
        match self.phase.replace(Phase::Ready) {
            Phase::Starting(held) => held.into_iter().try_for_each(|packet| self.post(packet)),
            Phase::Ready | Phase::Stopped(_) => Ok(()),
        }
    }

    fn hear(&self, packet: Packet) -> Result {
        let reply = match packet.value()? {
            Report::Progress(progress) => {
                self.onnews.emit(News::Progress(progress));
                return Ok(());
            }
            Report::Done(bytes) => Ok(Packet { bytes, blobs: packet.blobs }),
            Report::Failed(failure) => Err(failure),
        };
        if let Some(sender) = self.waiting.borrow_mut().pop_front() {
            // Whoever asked may have lost interest.
            let _ = sender.send(reply);
        }
        Ok(())
    }

    fn stop(&self, failure: Failure) {
        self.worker.iter().for_each(Worker::terminate);
        self.phase.replace(Phase::Stopped(failure.clone()));
        for sender in self.waiting.take() {
            let _ = sender.send(Err(failure.clone()));
        }
        self.onnews.emit(News::Stopped(failure));
    }
}

/// Leave for a job to go on. A busy worker hears no messages, and static hosts cannot share memory
/// with it, but it can ask whether a `blob:` address still exists.
#[derive(PartialEq)]
pub struct Ticket {
    address: String,
    revoked: Cell<bool>,
}

impl Ticket {
    pub fn new() -> Result<Self> {
        Ok(Self {
            address: Url::create_object_url_with_blob(&Blob::new()?)?,
            revoked: false.into(),
        })
    }

    pub fn revoke(&self) {
        self.revoked.set(true);
        let _ = Url::revoke_object_url(&self.address);
    }

    pub fn is_revoked(&self) -> bool {
        self.revoked.get()
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.revoke();
    }
}
