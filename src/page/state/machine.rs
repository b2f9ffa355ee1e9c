//! The set-up of the machine's joints, and keeping the worker in step with it.

use leptos::prelude::*;
use motorbench_backup::setup::{Joint, Misfit, Setup};
use motorbench_link::actuator::{self, JointState, Zero};
use motorbench_link::{Address, Command, Family, Intent, Notice, PortReport, Verb, geared};

use super::connection::Connection;
use super::device::Device;
use super::persistence::Persistence;
use super::signals::set_if_changed;
use super::storage::Stored;
use super::worker::intend;
use crate::page::model::frame::{DriverKey, Frame};
use crate::page::model::setups::Setups;

/// The IDs that have been looked for on a port.
#[derive(Clone, Copy, Default)]
struct Sought(StoredValue<Vec<Address>>);

/// The IDs on a port that an earlier port has had too. They stay another joint's when that port goes.
#[derive(Clone, Copy, Default)]
struct Twins(StoredValue<Vec<Address>>);

#[derive(Clone, Copy)]
pub struct Machine {
    stored: Stored<Setups>,
    connections: RwSignal<Vec<Connection>>,
}

fn is_demo(connection: Connection) -> bool {
    connection.port.demo().is_some()
}

/// `None` unless it has actuators.
fn family(connection: Connection) -> Option<Family> {
    connection.setup.family.get().filter(|family| family.sold_as() == Family::Gim)
}

fn key(Device { connection, address }: Device) -> Option<DriverKey> {
    Some(DriverKey::new(is_demo(connection), family(connection)?, address))
}

/// Unlike a command of the user's, it leaves the message about their last one standing.
fn send(connection: Connection, command: Command) {
    intend(Intent::Command(connection.port.id, command));
}

impl Device {
    /// `None` unless it is an actuator.
    pub fn joint_state(self) -> Option<JointState> {
        self.connection.status.detail.read().as_ref()?.joint(self.address)
    }

    pub fn gear_ratio(self) -> Option<actuator::GearRatio> {
        let ratios = self.connection.setup.gear_ratios.read();
        ratios.iter().find(|(address, _)| *address == self.address).map(|(_, ratio)| *ratio)
    }
}

impl Machine {
    pub(super) fn new(persistence: Persistence, connections: RwSignal<Vec<Connection>>) -> Self {
        let machine = Self { stored: Stored::of_page(persistence), connections };
        let devices = move || connections.get().into_iter().flat_map(Connection::devices);
        let due = Memo::new(move |_| {
            let commands =
                |it: Device| machine.due(it).into_iter().map(move |command| (it, command));
            Vec::from_iter(devices().filter(|device| !device.is_armed()).flat_map(commands))
        });
        Effect::new(move || due.get().into_iter().for_each(|(it, due)| send(it.connection, due)));
        Effect::new(move || connections.get().into_iter().for_each(|it| machine.name_joints(it)));
        Effect::new(move || connections.get().into_iter().for_each(|it| _ = machine.seek(it)));
        machine
    }

    pub fn setup(self, connection: Connection) -> Setup {
        self.stored.with(|all| all.of(is_demo(connection)).clone())
    }

    pub fn change_setup(self, connection: Connection, edit: impl FnOnce(&mut Setup)) {
        self.stored.change(|all| edit(all.of_mut(is_demo(connection))));
    }

    /// The port of this kind on which a driver with this ID is listed first.
    fn first_with(self, like: Connection, id: Address) -> Option<Connection> {
        self.connections.read().iter().copied().find(|other| {
            (family(*other), is_demo(*other)) == (family(like), is_demo(like))
                && other.status.addresses.read().contains(&id)
        })
    }

    /// Its joint, which may be blank. `None` unless it is an actuator, or if an earlier port has a
    /// driver with the same ID, to which that joint belongs.
    pub fn joint(self, Device { connection, address }: Device) -> Option<Joint> {
        let family = family(connection)?;
        let (known, first) =
            (self.joint_at(connection, address), self.first_with(connection, address)?);
        let Twins(twins) = connection.edits.common();
        if known.is_some() && first != connection && !twins.read_value().contains(&address) {
            twins.write_value().push(address);
        }
        let is_twin =
            first != connection || (known.is_some() && twins.read_value().contains(&address));
        (!is_twin).then(|| known.unwrap_or(Joint::new(family, address)))
    }

    fn joint_at(self, connection: Connection, id: Address) -> Option<Joint> {
        let family = family(connection)?;
        self.stored.with(|all| all.of(is_demo(connection)).joint(family, id).cloned())
    }

    /// How its joint, which is in this state, counts now.
    pub(super) fn frame(self, device: Device, joint: JointState) -> Option<Frame> {
        let driver = key(device)?;
        let zeroings = self.stored.with(|all| all.zeroings.get(&driver).copied());
        Some(Frame::new(driver, joint, zeroings.unwrap_or_default()))
    }

    /// Whether it may be a joint with a zero or limits, which another port's driver has got.
    pub fn is_in_doubt(self, device: Device) -> bool {
        let known = self.joint_at(device.connection, device.address);
        self.joint(device).is_none() && known.is_some_and(|joint| joint.placement.needs_pose())
    }

    /// Why this device's joint could not move to another ID.
    pub fn cannot_move(self, device: Device, id: Address) -> Option<Misfit> {
        self.joint(device).filter(|joint| !joint.is_blank() && joint.id != id)?;
        self.joint_at(device.connection, id).map(|_| Misfit::IdTaken(id))
    }

    /// The joint also gets its driver's gear ratio and settings, so that a file has them too.
    pub fn change(self, device: Device, edit: impl FnOnce(&mut Joint)) -> Result<(), Misfit> {
        self.stored.refresh();
        let Some(mut joint) = untrack(|| self.joint(device)) else { return Ok(()) };
        let given = untrack(|| device.gear_ratio()).filter(|_| joint.family != Family::Gim);
        joint.gear_ratio = joint.gear_ratio.or(given);
        edit(&mut joint);
        let present = untrack(|| device.joint_state()).map(|state| state.reckoning);
        joint.placement = joint.placement.noting(present.unwrap_or_default());
        let mut setup = untrack(|| self.setup(device.connection));
        let earlier = setup.clone();
        setup.put(joint)?;
        if setup != earlier {
            self.change_setup(device.connection, |kept| *kept = setup);
        }
        Ok(())
    }

    /// What the worker has yet to learn of this joint.
    fn due(self, device: Device) -> Vec<Command> {
        let Some(state) = device.joint_state().filter(|it| !it.is_zeroing) else {
            return Vec::new();
        };
        let joint = self.joint(device);
        let placement = joint.as_ref().map(|joint| joint.placement).unwrap_or_default();
        let ratio = joint.filter(|joint| joint.family != Family::Gim).and_then(|it| it.gear_ratio);
        let gear = ratio.filter(|ratio| Some(*ratio) != device.gear_ratio()).map(|ratio| {
            geared::Command::To(device.address, geared::Action::SetGearRatio(ratio)).into()
        });
        let place = (placement != state.placement)
            .then_some(Command::To(device.address, Verb::Place(placement)));
        gear.into_iter().chain(place).collect()
    }

    /// Whether the worker keeps this joint's zero and limits as the set-up has them.
    pub fn is_in_force(self, device: Device) -> bool {
        self.due(device).is_empty()
    }

    fn name_joints(self, connection: Connection) {
        if family(connection).is_some() {
            let joints = connection.devices().into_iter().filter_map(|device| self.joint(device));
            let named = joints.filter(|it| !it.name.is_empty()).map(|it| (it.id, it.name));
            set_if_changed(connection.setup.names, named.collect());
        }
    }

    /// Once one joint of the set-up answers on a port, the others are looked for there. On a bus
    /// that has none of them, another kind of motor could take that for a command.
    fn seek(self, connection: Connection) -> Option<()> {
        let (family, setup) = (family(connection)?, self.setup(connection));
        let is_known = |it: &Device| it.is_answering() && setup.joint(family, it.address).is_some();
        connection.devices().iter().find(|device| is_known(device))?;
        let Sought(sought) = connection.edits.common();
        let ids = setup.joints().iter().filter(|joint| joint.family == family).map(|it| it.id);
        let ids = Vec::from_iter(ids.filter(|id| !sought.read_value().contains(id)));
        let (listed, missing): (Vec<_>, Vec<_>) =
            ids.into_iter().partition(|id| self.first_with(connection, *id).is_some());
        sought.write_value().extend(listed);
        missing.first()?;
        let is_armed = self.connections.read().iter().any(|other| other.status.is_armed.get());
        connection.status.detail.read().as_ref().filter(|it| it.scan().is_none() && !is_armed)?;
        sought.write_value().extend(&missing);
        send(connection, Command::Find(missing));
        Some(())
    }

    /// Takes over the zeros that the worker has set or voided, and follows joints to their new IDs. Call it
    /// before the connection takes the report.
    pub(super) fn follow(self, connection: Connection, report: &PortReport) {
        for (address, joint) in report.detail.joints() {
            let device = Device { connection, address };
            let is_void = |joint: JointState| joint.placement.zero == Zero::Void;
            if is_void(joint) && !untrack(|| device.joint_state()).is_some_and(is_void) {
                _ = self.change(device, |joint| joint.placement = joint.placement.voided());
            }
        }
        for (address, notice) in
            report.entries.iter().filter_map(|it| Some((it.address?, &it.notice)))
        {
            if let Some(from) = notice.moved_from().filter(|from| *from != address) {
                self.renumber(Device { connection, address: from }, address);
            } else if let Notice::Joint(
                actuator::Notice::Zeroed(_) | actuator::Notice::PoseConfirmed,
            ) = notice
                && let Some(JointState { placement, .. }) = report.detail.joint(address)
            {
                let device = Device { connection, address };
                if let Notice::Joint(actuator::Notice::Zeroed(_)) = notice
                    && let Some(driver) = untrack(|| key(device))
                {
                    self.stored.change(|all| *all.zeroings.entry(driver).or_default() += 1);
                }
                _ = self.change(device, |joint| {
                    joint.placement.zero = placement.zero;
                    joint.placement.offset = placement.offset;
                    joint.placement.holds_for = placement.holds_for;
                });
            }
        }
    }

    fn renumber(self, device: Device, id: Address) {
        let own = untrack(|| self.joint(device)).filter(|joint| !joint.is_blank());
        // A driver without a joint that moves to a joint's ID replaces that joint's driver.
        let replaced = untrack(|| self.joint_at(device.connection, id))
            .map(|joint| Joint { placement: joint.placement.voided(), ..joint });
        if let Some(joint) = own.or(replaced) {
            self.change_setup(device.connection, |setup| {
                setup.remove(joint.family, joint.id);
                _ = setup.put(Joint { id, ..joint });
            });
        }
    }
}
